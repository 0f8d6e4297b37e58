// Says whose numbers the exercises have, and lets a student ask for their own.

import { make } from "../dom.js";

/**
 * @param {HTMLElement} root
 * @param {string} student
 * @param {boolean} isGiven The course system has named the student.
 */
export function showStudent(root, student, isGiven) {
  const first = root.querySelector(".exercise");
  if (!first || !root.querySelector(".exercise[data-varies]") || root.querySelector(".student")) return;
  const words = student ? `These exercises have the numbers of “${student}”.` : "Type your ID to get your own numbers, and to see your progress.";
  const box = make("input", { type: "text", value: student, autocomplete: "off", spellcheck: false, autocapitalize: "off", maxLength: 200 });
  const form = make("form", { className: "student" }, make("span", {}, words));
  if (!isGiven) form.append(make("label", {}, "Your student ID", box), make("button", {}, "Get my numbers"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const address = new URL(location.href);
    if (box.value.trim()) address.searchParams.set("student", box.value.trim());
    else address.searchParams.delete("student");
    address.hash = /(^#|&)(z|text)=/.test(address.hash) ? `${address.hash.replace(/&at=[^&]*/, "")}&at=${first.id}` : first.id;
    history.replaceState(null, "", address);
    history.scrollRestoration = "manual";
    location.reload();
  });
  first.before(form);
}
