// The page on which a lesson is written.

import "../page.js";
