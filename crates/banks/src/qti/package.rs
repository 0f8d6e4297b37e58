//! The IMS content package around a quiz.

use std::io::{self, Write};

use miniz_oxide::deflate::compress_to_vec;
use rawzip::{CompressionMethod, ZipArchiveWriter};

use crate::xml::Xml;

const QUIZ: &str = "quiz.xml";
const DEFLATE_LEVEL: u8 = 6;

pub fn zip(ident: &str, quiz: &str) -> Vec<u8> {
    pack(&[("imsmanifest.xml", &manifest(ident)), (QUIZ, quiz)]).expect("memory takes any write")
}

fn manifest(ident: &str) -> String {
    let identifier = format!("{ident}_manifest");
    let attributes = [("xmlns", "http://www.imsglobal.org/xsd/imscp_v1p1"), ("identifier", &identifier)];
    Xml::document("manifest", &attributes, |xml| {
        xml.element("metadata", &[], |xml| {
            xml.text("schema", &[], "IMS Content");
            xml.text("schemaversion", &[], "1.1.3");
        });
        xml.empty("organizations", &[]);
        xml.element("resources", &[], |xml| {
            xml.element(
                "resource",
                &[("identifier", ident), ("type", "imsqti_xmlv1p2"), ("href", QUIZ)],
                |xml| {
                    xml.empty("file", &[("href", QUIZ)]);
                },
            );
        });
    })
}

fn pack(files: &[(&str, &str)]) -> Result<Vec<u8>, rawzip::Error> {
    let mut archive = ZipArchiveWriter::new(Vec::new());
    for (name, text) in files {
        let (mut entry, config) =
            archive.new_file(name).compression_method(CompressionMethod::DEFLATE).start()?;
        entry.write_all(&compress_to_vec(text.as_bytes(), DEFLATE_LEVEL))?;
        // This takes the size and checksum of the text as it was.
        let mut measure = config.wrap(io::sink());
        measure.write_all(text.as_bytes())?;
        entry.finish(measure.finish()?.1)?;
    }
    archive.finish()
}
