// @ts-check
// Runs Pyodide, away from the page, and passes the page's requests to live/session.py in turn.

// Pyodide lists more for matplotlib, which only its other backends need.
const FIRST_PACKAGES = [
  ...["numpy", "matplotlib", "pillow", "contourpy", "cycler", "kiwisolver"],
  ...["packaging", "pyparsing", "python-dateutil", "six"],
];
const SITE_PACKAGES = "/lib/python3.12/site-packages";
const REPORT_BYTES = 2e5;

const download = { bytes: 0, open: 0, describe: (/** @type {number} */ _) => "" };
const plainFetch = fetch;

/** @param {string} [text] */
const report = (text) => postMessage({ type: "loading", text, waiting: download.open > 0 });

/** Pyodide reports no progress, so count the bytes of all that it fetches. */
self.fetch = async (address, options) => {
  const end = () => {
    download.open--;
    report();
  };
  const count = new WritableStream({
    write({ length }) {
      download.bytes += length;
      if (download.bytes % REPORT_BYTES < length)
        report(download.describe(Math.round(download.bytes / 1e6)));
    },
  });
  download.open++;
  report();
  try {
    const response = await plainFetch(address, options);
    if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
    Promise.resolve(response.clone().body?.pipeTo(count)).then(end, end);
    return response;
  } catch (error) {
    end();
    throw error;
  }
};

/** @param {string} address @param {RequestInit} [options] */
const bytesOf = async (address, options) => (await fetch(address, options)).arrayBuffer();

/** @param {unknown} reason */
const fail = (reason) => postMessage({ type: "failed", reason: String(reason) });

/** @param {{addresses: Record<string, string>, cells: string, iPad: boolean, megabytes: number}} page */
async function start({ addresses, cells, iPad, megabytes }) {
  // Pyodide avoids a crash of Safari's if it knows an iPad, but in a worker most pass for a Mac.
  if (iPad) Object.defineProperty(navigator, "platform", { value: "iPad" });
  download.describe = (size) => `Starting Python: ${Math.min(size, megabytes)} of ${megabytes} MB`;
  // Both now, while the page still watches for a download that hangs.
  for (const name of ["pyodide.js", "pyodide.asm.js"]) importScripts(addresses.pyodide + name);
  const custom = await bytesOf("sitecustomize.py", { cache: "no-cache" });
  /** @param {any} files */
  const fsInit = async (files) => {
    files.mkdirTree(SITE_PACKAGES);
    files.writeFile(`${SITE_PACKAGES}/sitecustomize.py`, new Uint8Array(custom));
  };
  const starting = loadPyodide({ indexURL: addresses.pyodide, fsInit });
  const lock = await (await fetch(`${addresses.pyodide}pyodide-lock.json`)).json();
  const wheels = FIRST_PACKAGES.map((name) =>
    bytesOf(addresses.pyodide + lock.packages[name].file_name),
  );
  // The library must be the one that this page was built with.
  wheels.push(bytesOf(addresses.library, { cache: "no-cache" }));
  const [pyodide, ...archives] = await Promise.all([starting, ...wheels]);
  const text = "Starting Python: loading NumPy and matplotlib";
  postMessage({ type: "loading", text, waiting: false });
  const setup = pyodide.pyimport("sitecustomize");
  for (const archive of archives) setup.unpack(archive);
  setup.import_matplotlib();
  // The list of what is loaded goes by a package's own name, such as "Pillow".
  for (const key of FIRST_PACKAGES)
    pyodide.loadedPackages[lock.packages[key].name] = "default channel";
  /** @param {string} formats */
  const send = (formats) => postMessage({ type: "output", formats: JSON.parse(formats) });
  const session = pyodide.pyimport("bitretrieval.page.live.session").Session(cells, send);
  setup.finish();

  /** Whether a module that Python lacks could be fetched. @param {string} module */
  async function supply(module) {
    const top = module.split(".")[0];
    const name = Object.values(lock.packages).find(({ imports }) => imports.includes(top))?.name;
    // Pyodide's FLINT is too old for the library.
    if (top === "flint" || pyodide.loadedPackages[name ?? top]) return false;
    Object.assign(download, {
      bytes: 0,
      describe: (/** @type {number} */ size) => `Fetching ${top}: ${size} MB`,
    });
    if (name) await pyodide.loadPackage(name, { messageCallback() {}, errorCallback() {} });
    else if (["markdown_it", "tqdm"].includes(top)) {
      setup.unpack(await bytesOf(addresses[top]));
      pyodide.loadedPackages[top] = addresses[top];
    } else return false;
    if (!pyodide.loadedPackages[name ?? top]) throw new Error(`${top} did not load`);
    pyodide.runPython("import importlib; importlib.invalidate_caches()");
    session.forget_figures();
    postMessage({ type: "loading", text: `Loading ${top}…`, waiting: false });
    return true;
  }

  /** @param {string} request @returns {Promise<void>} */
  async function answer(request) {
    postMessage({ type: "output" });
    const reply = JSON.parse(session.answer(request));
    try {
      if (reply.missing && (await supply(reply.missing))) return answer(request);
    } catch {
      reply.error = `${reply.missing} could not be fetched. Check the connection, and try again.`;
    }
    const pixels = session.pixels;
    if (pixels) {
      const buffer = pixels.getBuffer("u8");
      reply.pixels = buffer.data.slice().buffer;
      buffer.release();
      pixels.destroy();
    }
    postMessage({ type: "reply", reply }, { transfer: reply.pixels ? [reply.pixels] : [] });
  }

  postMessage({ type: "ready" });
  return answer;
}

// Pyodide never settles if its WebAssembly does not load; it only warns.
console.warn = (message) => String(message).includes("instantiation failed") && fail(message);

self.onmessage = ({ data: page }) => {
  const started = start(page);
  /** @type {Promise<unknown>} */
  let queue = started.catch(fail);
  self.onmessage = ({ data: request }) => {
    queue = queue.then(async () => (await started)(request)).catch(fail);
  };
};
