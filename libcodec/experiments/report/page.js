// Tabs, sorting and paging for the results page. Text from results only ever becomes text nodes.
"use strict";

const kRowsPerPage = 50;

function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

// Numbers by value, then words, then blanks, whichever way the column is sorted.
function cellOrder(direction) {
  const key = (text) => {
    const number = Number(text.replace("inf", "Infinity"));
    return text === "" ? [2, ""] : Number.isNaN(number) ? [1, text] : [0, number];
  };
  return (a, b) => {
    const [[rankA, valueA], [rankB, valueB]] = [key(a), key(b)];
    return rankA - rankB || direction * ((valueA > valueB) - (valueA < valueB));
  };
}

// Calls sort(column, order) when a heading is chosen.
function onSort(table, sort) {
  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => {
    heading.tabIndex = 0;
    heading.onkeydown = (event) => event.key === "Enter" && heading.click();
    heading.onclick = () => {
      const ascending = heading.getAttribute("aria-sort") !== "ascending";
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
      sort(column, cellOrder(ascending ? 1 : -1));
    };
  });
}

function setUpTable(table) {
  const body = table.tBodies[0];
  onSort(table, (column, order) => {
    const text = (row) => row.cells[column].textContent;
    body.append(...[...body.rows].sort((a, b) => order(text(a), text(b))));
  });
}

function saveSvg(figure) {
  const svg = figure.querySelector("svg").cloneNode(true);
  for (const trace of svg.querySelectorAll(".off")) trace.remove();
  const source = encodeURIComponent(new XMLSerializer().serializeToString(svg));
  make("a", { href: `data:image/svg+xml,${source}`, download: `${figure.dataset.name}.svg` }).click();
}

function setUpDeck(deck) {
  const figures = [...deck.querySelectorAll(".plot")];
  const show = (chosen) => figures.forEach((figure, index) => {
    figure.hidden = figure !== chosen;
    tabs[index].setAttribute("aria-pressed", figure === chosen);
  });
  const tabs = figures.map((figure) =>
    make("button", { onclick: () => show(figure) }, figure.dataset.tab));
  const save = make("button", { onclick: () => saveSvg(figures.find((figure) => !figure.hidden)) },
    "Save as SVG");
  const hint = make("span", { className: "counts last" }, "Click a series to hide it");
  deck.prepend(make("div", { className: "toolbar" }, ...tabs, hint, save));
  show(figures[0]);
  for (const trace of deck.querySelectorAll(".trace")) {
    trace.onclick = () => trace.classList.toggle("off");
  }
}

function setUpCrops(gallery) {
  const [original, ...crops] = gallery.querySelectorAll("img");
  for (const crop of crops) {
    const own = crop.src;
    crop.draggable = false;
    crop.onpointerdown = () => { crop.src = original.src; };
    crop.onpointerup = crop.onpointerleave = () => { crop.src = own; };
  }
}

function setUpRows(place, { names, numeric, rows }) {
  const columns = [...names.keys()].filter((column) => rows.some((row) => row[column] !== ""));
  const line = (tag, cells) => make("tr", {}, ...columns.map((column) =>
    make(tag, { className: numeric.includes(names[column]) ? "number" : "" }, cells[column])));
  const body = make("tbody");
  const table = make("table", { id: "rows" }, make("thead", {}, line("th", names)), body);
  const filter = make("input", { type: "search", placeholder: "Filter, such as: jpeg quality=75" });
  const position = make("span", { className: "last" });
  const previous = make("button", { onclick: () => show(start - kRowsPerPage) }, "Previous");
  const next = make("button", { onclick: () => show(start + kRowsPerPage) }, "Next");
  let start = 0;

  function matches(row, word) {
    const [name, value] = word.split(/=(.*)/);
    if (value !== undefined && names.includes(name)) return row[names.indexOf(name)].toLowerCase() === value;
    return row.some((cell) => cell.toLowerCase().includes(word));
  }

  function show(first) {
    start = first;
    const words = filter.value.toLowerCase().split(" ").filter(Boolean);
    const found = rows.filter((row) => words.every((word) => matches(row, word)));
    const page = found.slice(start, start + kRowsPerPage);
    body.replaceChildren(...page.map((row) =>
      Object.assign(line("td", row), { className: row[names.indexOf("error")] ? "failed" : "" })));
    position.textContent = page.length ? `${start + 1} to ${start + page.length} of ${found.length}` : "No rows";
    previous.disabled = start === 0;
    next.disabled = start + kRowsPerPage >= found.length;
  }

  filter.oninput = () => show(0);
  onSort(table, (index, order) => {
    rows.sort((a, b) => order(a[columns[index]], b[columns[index]]));
    show(0);
  });
  place.append(make("div", { className: "toolbar" }, filter, position, previous, next),
    make("div", { className: "scroll" }, table));
  show(0);
}

document.querySelectorAll(".sortable").forEach(setUpTable);
document.querySelectorAll(".deck").forEach(setUpDeck);
document.querySelectorAll(".crops").forEach(setUpCrops);
setUpRows(document.getElementById("row-browser"),
  JSON.parse(document.getElementById("row-data").textContent));
