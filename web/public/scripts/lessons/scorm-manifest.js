// The imsmanifest.xml of a SCORM 1.2 package that holds one lesson.

import { escapeMarkup } from "../dom.js";

const START = "index.html";
/** The schema's limit. */
const LONGEST_TITLE = 200;
const NOT_IN_A_TITLE = /[\s\p{Cc}\p{Cs}\ufffe\uffff]+/gu;

/** @param {string} path */
const href = (path) => path.split("/").map(encodeURIComponent).join("/");

/**
 * The identifiers are fixed, because Moodle keeps students' work across a new upload only for an item that keeps its own.
 * @param {{ title: string, files: string[] }} lesson `files` are paths in the package.
 */
export function manifest({ title, files }) {
  const line = title.replace(NOT_IN_A_TITLE, " ").trim() || "Lesson";
  const name = escapeMarkup([...line].slice(0, LONGEST_TITLE).join(""));
  const listed = [...new Set([START, ...files])].filter((path) => path !== "imsmanifest.xml");
  return `<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="bionomic-package" version="1" xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2" xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2">
  <metadata>
    <schema>ADL SCORM</schema>
    <schemaversion>1.2</schemaversion>
  </metadata>
  <organizations default="bionomic-course">
    <organization identifier="bionomic-course">
      <title>${name}</title>
      <item identifier="bionomic-lesson" identifierref="bionomic-files" isvisible="true">
        <title>${name}</title>
      </item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="bionomic-files" type="webcontent" adlcp:scormtype="sco" href="${START}">
${listed.map((path) => `      <file href="${href(path)}"/>`).join("\n")}
    </resource>
  </resources>
</manifest>
`;
}
