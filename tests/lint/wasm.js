// Checks that a wasm module is valid with only the features that the oldest browsers have.

import binaryen from "binaryen";
import { OLDEST, lacking, lookUp } from "./support.js";

/** Binaryen's name for a feature, and MDN's. Any other is refused. */
const FEATURES = {
  BulkMemory: "bulk-memory-operations",
  BulkMemoryOpt: "bulk-memory-operations",
  CallIndirectOverlong: "reference-types",
  Multivalue: "multi-value",
  MutableGlobals: "api.Global",
  NontrappingFPToInt: "non-trapping-float-to-int-conversions",
  ReferenceTypes: "reference-types",
  SignExt: "sign-extension-operations",
  SIMD128: "fixed-width-SIMD",
  TailCall: "tail-calls",
};

export function wasmFaults(file, bytes) {
  const allowed = Object.entries(FEATURES).filter(([, name]) => lookUp(`webassembly.${name}`) && lacking(`webassembly.${name}`).length === 0);
  const module = binaryen.readBinary(bytes);
  module.setFeatures(allowed.reduce((features, [name]) => features | binaryen.Features[name], 0));
  // Binaryen prints which feature is at fault.
  const isValid = module.validate();
  module.dispose();
  return isValid ? [] : [{ file, feature: "a feature of its wasm", browsers: [`one of ${[...OLDEST.keys()].join(", ")}`] }];
}
