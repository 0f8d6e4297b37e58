//! Writes XML into memory, which cannot fail.

use quick_xml::Writer;
use quick_xml::events::{BytesCData, BytesDecl, BytesEnd, BytesStart, BytesText, Event};

type Attributes<'a> = &'a [(&'a str, &'a str)];

pub struct Xml(Writer<Vec<u8>>);

/// XML 1.0 has no way to write the others.
fn allowed(text: &str) -> String {
    text.chars().filter(|c| matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..)).collect()
}

impl Xml {
    pub fn document(root: &str, attributes: Attributes, contents: impl FnOnce(&mut Self)) -> String {
        let mut xml = Self(Writer::new_with_indent(Vec::new(), ' ', 2));
        xml.write(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)));
        xml.element(root, attributes, contents);
        String::from_utf8(xml.0.into_inner()).expect("only text is written") + "\n"
    }

    fn write(&mut self, event: Event) {
        self.0.write_event(event).expect("memory takes any write");
    }

    fn tag<'a>(name: &'a str, attributes: Attributes) -> BytesStart<'a> {
        let mut tag = BytesStart::new(name);
        for (key, value) in attributes {
            tag.push_attribute((*key, allowed(value).as_str()));
        }
        tag
    }

    pub fn element(&mut self, name: &str, attributes: Attributes, contents: impl FnOnce(&mut Self)) {
        self.write(Event::Start(Self::tag(name, attributes)));
        contents(self);
        self.write(Event::End(BytesEnd::new(name)));
    }

    pub fn empty(&mut self, name: &str, attributes: Attributes) {
        self.write(Event::Empty(Self::tag(name, attributes)));
    }

    pub fn text(&mut self, name: &str, attributes: Attributes, text: &str) {
        self.element(name, attributes, |xml| xml.write(Event::Text(BytesText::new(&allowed(text)))));
    }

    pub fn cdata(&mut self, name: &str, text: &str) {
        self.element(name, &[], |xml| {
            BytesCData::escaped(&allowed(text)).for_each(|section| xml.write(Event::CData(section)));
        });
    }
}
