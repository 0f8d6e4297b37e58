// A bundle's entry, for writing a link.

export { gzipSync } from "fflate";
