// The entry of the lesson editor's bundle.

/** @typedef {import("../../lesson.js").LessonEditor} LessonEditor */

export { createLessonEditor } from "../../lesson.js";
