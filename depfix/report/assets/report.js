"use strict";
// Users' text reaches the page only as text nodes, never as markup.
const data = JSON.parse(document.getElementById("data").textContent);
const PAGE_SIZE = 50;
const KIND = "kind:"; // Tells a kind of finding from a rule of the same name, in the filter.
const byId = (id) => document.getElementById(id);
let page = 0;
let unsaved = false;

function make(tag, attributes, ...children) {
  const inSvg = ["svg", "text", "path", "line", "title"].includes(tag);
  const node = inSvg ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

// A change is a group of edits that are right only together.
for (const segment of data.segments) {
  const groups = new Map();
  for (const edit of segment.edits) groups.set(edit.group, [...(groups.get(edit.group) ?? []), edit]);
  segment.changes = [...groups.values()].map((edits) => ({
    edits,
    accepted: true,
    rules: [...new Set(edits.flatMap((edit) => [edit.rule, ...edit.also]))],
    confidence: Math.min(...edits.map((edit) => edit.confidence)),
  }));
}
const changes = data.segments.flatMap((segment) => segment.changes);
const findings = data.segments.flatMap((segment) => segment.findings);

function drawScores() {
  byId("scores-section").hidden = !data.metrics;
  const row = (tag, cells) => make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
  byId("scores").append(row("th", ["Metric", "Before", "After", "Change", "p"]));
  for (const [name, metric] of Object.entries(data.metrics ?? {})) {
    const gain = name === "ter" ? -metric.change : metric.change;
    const change = make("span", { class: gain > 0 ? "gain" : gain < 0 ? "loss" : "" }, (metric.change > 0 ? "+" : "") + metric.change.toFixed(2));
    byId("scores").append(row("td", [name, metric.before.toFixed(2), metric.after.toFixed(2), change, metric.p_value?.toFixed(3) ?? ""]));
  }
}

// Each row has a name, the value of its filter, a count, and the shares of its bar by class.
function drawBars(chart, options, rows) {
  byId(`${chart}-section`).hidden = byId(options).hidden = !rows.length;
  const most = Math.max(...rows.map((row) => row.count));
  for (const { name, value, count, shares, title = "" } of rows.sort((a, b) => b.count - a.count)) {
    const bar = make("span", { class: "bar", style: `width:${(100 * count) / most}%` });
    for (const [kind, share] of Object.entries(shares)) bar.append(make("span", { class: kind, style: `flex:${share}` }));
    const button = make("button", { title }, make("span", {}, name), make("span", {}, bar), make("span", {}, count));
    button.onclick = () => {
      byId("rule").value = byId("rule").value === value ? "" : value;
      showPage(0);
    };
    byId(chart).append(button);
    byId(options).append(make("option", { value }, name));
  }
}

function drawRules() {
  const counts = new Map();
  for (const change of changes) for (const rule of change.rules) counts.set(rule, (counts.get(rule) ?? 0) + 1);
  byId("legend").textContent = data.rules ? "Split by the words that gain (green) and lose (red) a match with the reference." : "";
  drawBars("chart", "rule-options", [...counts].map(([name, count]) => {
    const { better = 0, worse = 0 } = data.rules?.[name] ?? {};
    const title = data.rules ? `${better} better, ${worse} worse` : "";
    return { name, value: name, count, title, shares: { better, worse, unjudged: better + worse ? 0 : 1 } };
  }));
}

function drawKinds() {
  drawBars("kinds", "kind-options", [...new Set(findings.map((finding) => finding.kind))].map((name) => {
    const own = findings.filter((finding) => finding.kind === name);
    const error = own.filter((finding) => finding.severity === "error").length;
    const warning = own.length - error;
    return { name, value: KIND + name, count: own.length, title: `errors: ${error}, warnings: ${warning}`, shares: { error, warning } };
  }));
}

// Gives the letters from start to end, with those inside any of the spans marked.
function marked(letters, spans, start, end = letters.length) {
  const inner = spans.flat().filter((cut) => start < cut && cut < end);
  const cuts = [...new Set([start, ...inner, end])].sort((a, b) => a - b);
  return cuts.slice(1).map((last, index) => {
    const text = letters.slice(cuts[index], last).join("");
    return spans.some(([from, to]) => from < last && last <= to) ? make("mark", {}, text) : text;
  });
}

const spansOf = (segment, side) => segment.findings.map((finding) => finding[side]).filter(Boolean);

function wordDiff(segment) {
  const letters = [...segment.mt]; // Offsets count code points, not UTF-16 units.
  const spans = spansOf(segment, "span");
  const nodes = [];
  let position = 0;
  for (const edit of segment.edits) {
    const style = { class: segment.changes.find((change) => change.edits.includes(edit)).accepted ? "" : "rejected" };
    nodes.push(...marked(letters, spans, position, edit.start), make("del", style, edit.old), make("ins", style, edit.new));
    position = edit.end;
  }
  return [...nodes, ...marked(letters, spans, position)];
}

function drawTrees({ source, target, links }) {
  const depth = (words) => 22 + 9 * Math.min(10, Math.max(0, ...words.map(([, head], index) => (head < 0 ? 0 : Math.abs(head - index)))));
  const top = source.length ? depth(source) + 14 : -50;
  const bottom = top + 70;
  const svg = make("svg", { height: bottom + depth(target) + 10, role: "img", "aria-label": "The trees of source and translation, with their links" });
  let width = 0;
  const drawSide = (words, y, direction) => {
    let x = 10;
    const middles = words.map(([form, , relation]) => {
      const size = Math.max(8 * form.length, 5.5 * relation.length) + 14;
      x += size;
      return x - size / 2;
    });
    width = Math.max(width, x + 10);
    words.forEach(([form, head, relation, details], index) => {
      const edge = y + (direction < 0 ? -26 : 18);
      svg.append(make("text", { x: middles[index], y }, form, make("title", {}, details)));
      svg.append(make("text", { x: middles[index], y: y + 14 * direction, class: "relation" }, relation));
      if (head < 0) return;
      const peak = edge + direction * 12 * Math.min(10, Math.abs(head - index));
      svg.append(make("path", { d: `M${middles[head]},${edge} C${middles[head]},${peak} ${middles[index]},${peak} ${middles[index]},${edge}` }));
    });
    return middles;
  };
  const above = drawSide(source, top, -1);
  const below = drawSide(target, bottom, 1);
  for (const [i, j] of links) svg.append(make("line", { x1: above[i], y1: top + 5, x2: below[j], y2: bottom - 14 }));
  svg.setAttribute("width", width);
  return make("div", { class: "trees" }, svg);
}

function drawSegment(segment) {
  const diff = make("dd", { class: "diff" }, ...wordDiff(segment));
  const lines = make("dl", {});
  if (segment.file !== null) lines.append(make("dt", {}, "File"), make("dd", {}, segment.file));
  if (segment.source !== null) lines.append(make("dt", {}, "Source"), make("dd", {}, ...marked([...segment.source], spansOf(segment, "sourceSpan"), 0)));
  lines.append(make("dt", {}, `Line ${segment.line}`), diff);
  if (segment.reference !== null) lines.append(make("dt", {}, "Reference"), make("dd", {}, segment.reference));
  const article = make("article", {}, lines);
  for (const { kind, severity, reason } of segment.findings) {
    article.append(make("div", { class: `finding ${severity}` }, make("b", {}, `${severity}: ${kind}`), " ", make("span", { class: "reason" }, reason)));
  }
  for (const change of segment.changes) {
    const box = make("input", { type: "checkbox", title: "Untick to reject" });
    box.checked = change.accepted;
    box.onchange = () => {
      change.accepted = box.checked;
      unsaved = true;
      diff.replaceChildren(...wordDiff(segment));
      showSummary();
    };
    const reasons = [...new Set(change.edits.map((edit) => edit.reason))].join("; ");
    article.append(make("label", { class: "change" }, box, " ", make("b", {}, change.rules.join(" + ")), ` ${change.confidence.toFixed(2)} `, make("span", { class: "reason" }, reasons)));
  }
  if (!segment.trees.target.length) return article;
  const details = make("details", {}, make("summary", {}, "Trees"));
  details.addEventListener("toggle", () => details.append(drawTrees(segment.trees)), { once: true });
  article.append(details);
  return article;
}

function passes(change) {
  const rule = byId("rule").value;
  return (!rule || change.rules.includes(rule)) && change.confidence >= byId("confidence").valueAsNumber;
}

// A finding has no confidence, so it passes only where the filter names its kind or asks for nothing.
function isWanted(finding) {
  const rule = byId("rule").value;
  return rule ? rule === KIND + finding.kind : byId("confidence").valueAsNumber === 0;
}

function matching() {
  const text = byId("search").value.toLowerCase();
  const mentions = (segment) => [segment.file, segment.source, segment.mt, segment.reference].some((line) => line?.toLowerCase().includes(text));
  return data.segments.filter((segment) => (segment.changes.some(passes) || segment.findings.some(isWanted)) && mentions(segment));
}

function showSummary() {
  const rejected = changes.filter((change) => !change.accepted).length;
  byId("summary").textContent = `${changes.length} changes and ${findings.length} findings in ${data.segments.length} of ${data.lines} segments; ${rejected} rejected.`;
}

function showPage(number) {
  const segments = matching();
  const pages = Math.max(1, Math.ceil(segments.length / PAGE_SIZE));
  page = Math.min(number, pages - 1);
  byId("segments").replaceChildren(...segments.slice(page * PAGE_SIZE, (page + 1) * PAGE_SIZE).map(drawSegment));
  byId("least").textContent = byId("confidence").valueAsNumber.toFixed(2);
  byId("shown").textContent = `${segments.length} segments`;
  byId("page").textContent = `Page ${page + 1} of ${pages}`;
  byId("previous").disabled = page === 0;
  byId("next").disabled = page === pages - 1;
  showSummary();
}

function turn(step) {
  showPage(page + step);
  byId("segments").scrollIntoView();
  scrollBy(0, -byId("filters").offsetHeight);
}

function save() {
  const lines = changes.flatMap(({ edits, accepted }) => edits.map((edit) => JSON.stringify({ ...edit, accepted }) + "\n"));
  const link = make("a", { download: "decisions.jsonl", href: URL.createObjectURL(new Blob(lines)) });
  link.click();
  unsaved = false;
}

byId("name").textContent = data.name;
byId("signature").textContent = data.signature;
byId("filters").oninput = () => showPage(0);
byId("filters").onsubmit = (event) => event.preventDefault();
byId("previous").onclick = () => turn(-1);
byId("next").onclick = () => turn(1);
byId("save").onclick = save;
byId("reject-shown").onclick = () => {
  for (const change of matching().flatMap((segment) => segment.changes.filter(passes))) change.accepted = false;
  unsaved = true;
  showPage(page);
};
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
drawScores();
drawKinds();
drawRules();
showPage(0);
