#!/usr/bin/env node
// The `bionomic` command.

import { book } from "./command/book.js";
import { lesson } from "./command/lesson.js";
import { reason } from "./command/options.js";

const [first, ...rest] = process.argv.slice(2);
try {
  await (first === "lesson" ? lesson(rest) : book(process.argv.slice(2)));
} catch (error) {
  console.error(`bionomic: ${reason(error)}`);
  process.exitCode = 1;
}
