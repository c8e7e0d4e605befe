// What trias's HTML listing does beyond being read: tables sort and filter, and columns switch off.
"use strict";

// A cell sorts by its key, or else by its text, or the last number in that. Null comes last.
function keyOf(cell, isText) {
  const text = cell.textContent.trim();
  if (!text) return null;
  if (isText) return text.toLowerCase();
  const number = cell.dataset.key ?? text.match(/[\d.]+/g)?.pop();
  return number === undefined ? null : Number(number);
}

// The first click puts names and addresses in order, and the greatest figure on top.
function sortBy(table, heading) {
  const column = heading.cellIndex;
  const isText = column === 0 || heading.matches(".why");
  const rises = heading.ariaSort ? heading.ariaSort === "descending" : isText || column === 1;
  for (const other of heading.parentNode.cells) other.ariaSort = null;
  heading.ariaSort = rises ? "ascending" : "descending";
  const body = table.tBodies[0];
  const keyed = [...body.rows].map(row => [keyOf(row.cells[column], isText), row]);
  keyed.sort(([a], [b]) => a === null || b === null
    ? (a === null) - (b === null) : ((a > b) - (a < b)) * (rises ? 1 : -1));
  body.replaceChildren();
  for (const [, row] of keyed) body.append(row);
}

function filterBy(table, text) {
  const words = text.toLowerCase().split(/\s+/);
  for (const row of table.tBodies[0].rows) {
    const cells = [row.cells[0], row.cells[1], row.lastElementChild];
    const searched = cells.map(cell => cell.textContent).join(" ").toLowerCase();
    row.hidden = !words.every(word => searched.includes(word));
  }
}

for (const table of document.querySelectorAll(".times")) {
  for (const heading of table.tHead.rows[0].cells) {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.onclick = () => sortBy(table, heading);
  }
  const filter = document.createElement("input");
  filter.type = "search";
  filter.placeholder = filter.ariaLabel = "name, address or reason";
  filter.oninput = () => filterBy(table, filter.value);
  table.parentNode.previousElementSibling.append(filter);
}

const switches = [...document.querySelectorAll("nav input")];
const hiding = document.head.appendChild(document.createElement("style"));

function applySwitches() {
  const off = switches.filter(box => !box.checked);
  hiding.textContent = off.map(box => `.${box.value} { display: none; }`).join("\n");
}

for (const box of switches) {
  box.parentNode.hidden = false;
  box.onchange = applySwitches;
}

// Until the source fits the window: the bytes go, and then the CPUs but the first, from the last.
const [bytes, , ...further] = switches.filter(box => box.value !== "run");
for (const box of [bytes, ...further.reverse()]) {
  if (document.querySelector("main").offsetWidth <= document.body.clientWidth) break;
  box.checked = false;
  applySwitches();
}
