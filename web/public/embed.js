// Defines <bionomic-figure> on any page. It works as a module and as a classic script.

import(document.currentScript instanceof HTMLScriptElement ? new URL("scripts/guest.js", document.currentScript.src).href : "./scripts/guest.js");
