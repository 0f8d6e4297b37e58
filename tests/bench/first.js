// Prints how long a new engine takes from the text of chapter 3's model to a result, and then how long a second time.

import { load } from "../../dist/bionomic.js";
import { timed } from "./statistics.js";
import { SET_27, evenly, readModel } from "./workloads.js";

const { parse } = await load();
const text = readModel("tax/tax");
const first = () => timed(() => parse(text).simulate({ params: SET_27, initial: { B: 1, N: 1, E: 1 }, times: evenly(1000, 1000) }));
console.log(JSON.stringify([first(), first()]));
