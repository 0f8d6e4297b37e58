// A bundle's entry, for exports.

export { Deflate, Zip, ZipDeflate } from "fflate";
