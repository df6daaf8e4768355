// @ts-check
// The chapter as a notebook, with the reader's edits in force: to download, or to open.

const HANDED_OVER_KEY = "bitretrieval:notebook-to-open"; // Read by lite/plugins/from-page.js.

/** @param {Edits} edits */
function editedNotebook(edits) {
  const cells = edits.notebook.cells.flatMap(({ type, source, tags }, k) => {
    const edited = edits.edited.filter((each) => each.cell === k);
    const own = edited.find((each) => !each.listing)?.source ?? source;
    const listings = edited.filter((each) => each.listing).map(replacingCode);
    return [notebookCell(type, own, tags), ...listings.map((code) => notebookCell("code", code))];
  });
  for (const { source } of edits.setAside) {
    cells.push(notebookCell("raw", `# An earlier edit of yours\n${source}`));
  }
  const kernelspec = { name: "python3", display_name: "Python 3", language: "python" };
  return { cells, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 4 };
}

/** @param {string} type @param {string} source @param {string[]} tags */
function notebookCell(type, source, tags = []) {
  const unrun = type === "code" ? { outputs: [], execution_count: null } : {};
  const folded = source === "#### Solution" ? { "jp-MarkdownHeadingCollapsed": true } : {};
  return { cell_type: type, source, metadata: { tags, ...folded }, ...unrun };
}

/** @param {Editor} editor */
function replacingCode({ listing, source }) {
  const text = source.includes("'''") ? JSON.stringify(source) : `r'''\n${source}\n'''`;
  const place = `${JSON.stringify(listing?.module)}, ${JSON.stringify(listing?.names)}`;
  return `from bitretrieval.page.live.listings import replace\n\nreplace(${place}, ${text})`;
}

/** @param {Edits} edits */
function downloadNotebook(edits) {
  const text = JSON.stringify(editedNotebook(edits), null, 1);
  const href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
  const chapter = location.pathname.match(/([^/.]+)[^/]*\/?$/)?.[1];
  make("a", { href, download: `${chapter}-edited.ipynb` }).click();
}

/**
 * The link leads to JupyterLab if there is one, and takes the edits along. They make a copy that
 * is named after them, so the same edits open the same copy, with whatever was done in it since.
 * @param {HTMLAnchorElement} link @param {Edits} edits @param {Python} python
 */
function openWithEdits(link, edits, python) {
  const lite = new URL(link.href);
  const chapter = lite.searchParams.get("path") ?? "";
  const escaped = (/** @type {string} */ path) => path.split("/").map(encodeURIComponent).join("/");
  const address = (/** @type {string} */ path) =>
    python.jupyter
      ? `${python.jupyter}lab/tree/${escaped(path)}`
      : `${lite.pathname}?path=${escaped(path)}`;
  const point = () => {
    link.href = address(chapter);
    link.title = python.jupyter ? "JupyterLab, on this computer" : "JupyterLite, in your browser";
  };
  python.addEventListener("change", point);
  point();

  link.onclick = link.onauxclick = async (event) => {
    if (!edits.edited.length || event.button > 1) return;
    event.preventDefault();
    const content = editedNotebook(edits);
    const path = chapter.replace(/\.ipynb$/, ` (my edits ${digest(content)}).ipynb`);
    const tab = open(); // Later, a browser would take it for a pop-up.
    try {
      if (!python.jupyter) localStorage.setItem(HANDED_OVER_KEY, JSON.stringify({ path, content }));
      else await saveUnlessThere(python.jupyter, escaped(path), content);
      /** @type {Window} */ (tab).location = new URL(address(path), location.href).href;
    } catch {
      tab?.close();
      downloadNotebook(edits);
    }
  };
}

/** @param {string} jupyter @param {string} path @param {object} content */
async function saveUnlessThere(jupyter, path, content) {
  if ((await askJupyter(jupyter, "GET", `contents/${path}?content=0`)).ok) return;
  const saved = await askJupyter(jupyter, "PUT", `contents/${path}`, { type: "notebook", content });
  if (!saved.ok) throw new Error(saved.statusText);
}

/** FNV-1a, in a few characters. @param {object} value */
function digest(value) {
  let hash = 0x811c9dc5;
  for (const each of JSON.stringify(value)) hash = Math.imul(hash ^ each.charCodeAt(0), 0x1000193);
  return (hash >>> 0).toString(36);
}
