// A bundle's entry, for reading a link. It lies at its address in the site, so that tsc finds it from the shipped scripts.

export { Inflate } from "fflate";
