// @ts-check
// The two ways to a Session. Each sends it one request at a time, and tells python.js what it hears.

const STARTED_KEY = "bitretrieval:pyodide";

/** Pyodide in a worker. It has no interrupt, which needs headers that a static host cannot set. */
class Pyodide {
  /** @param {Notebook} notebook @param {(message: any) => void} receive */
  constructor(notebook, receive) {
    const addresses = { ...notebook.addresses };
    for (const name in addresses) addresses[name] = new URL(addresses[name], location.href).href;
    this.worker = new Worker(addresses.worker);
    this.worker.onerror = () => receive({ type: "failed" });
    this.worker.onmessage = ({ data }) => {
      try {
        if (data.type === "ready") localStorage.setItem(STARTED_KEY, addresses.pyodide);
      } catch {}
      receive(data);
    };
    const iPad = navigator.platform === "MacIntel" && navigator.maxTouchPoints > 1;
    const cells = JSON.stringify(notebook.cells);
    this.worker.postMessage({ addresses, cells, iPad, megabytes: FIRST_DOWNLOAD_MB });
  }

  /** Whether it has started before, on any page. @param {Notebook} notebook */
  static cached({ addresses }) {
    try {
      return localStorage.getItem(STARTED_KEY) === new URL(addresses.pyodide, location.href).href;
    } catch {
      return false;
    }
  }

  /** @param {string} request */
  send(request) {
    this.worker.postMessage(request);
  }

  close() {
    this.worker.terminate();
  }
}

/** A kernel of Jupyter Server, in which live/kernel.py listens on a comm. */
class Kernel {
  session = crypto.randomUUID();
  id = "";
  ready = false;
  closed = false;
  /** Kept between frames, since fresh memory takes longer than filling it. */
  pixels = new Uint32Array();

  /** @param {string} jupyter @param {Notebook} notebook @param {(message: any) => void} receive */
  constructor(jupyter, notebook, receive) {
    this.jupyter = jupyter;
    this.receive = receive;
    this.open(JSON.stringify(notebook.cells)).catch(() => {
      receive({ type: "failed", state: "gone" });
    });
  }

  /** @param {string} cells */
  async open(cells) {
    const response = await askJupyter(this.jupyter, "POST", "kernels", { path: "" });
    if (response.status === 429) return this.receive({ type: "failed", state: "crowded" });
    if (response.status === 500) return this.receive({ type: "failed" });
    if (!response.ok) return this.receive({ type: "refused" });
    this.id = (await response.json()).id;
    if (this.closed) return this.close();
    const path = `${this.jupyter}api/kernels/${this.id}/channels?session_id=${this.session}`;
    this.socket = new WebSocket(`ws://${location.host}${path}`);
    this.socket.binaryType = "arraybuffer";
    this.socket.onmessage = ({ data }) => this.hear(data);
    this.socket.onclose = () => this.lose();
    this.socket.onopen = () => {
      this.receive({ type: "loading", waiting: false });
      const code = "from bitretrieval.page.live.kernel import listen; listen()";
      this.post("execute_request", { code, silent: true, allow_stdin: false });
      const comm = { comm_id: this.session, target_name: "bitretrieval" };
      this.post("comm_open", { ...comm, data: { cells } });
    };
  }

  /** @param {string} type @param {object} content */
  post(type, content) {
    const header = { msg_id: crypto.randomUUID(), msg_type: type, session: this.session };
    const rest = { channel: "shell", parent_header: {}, metadata: {}, content };
    this.socket?.send(JSON.stringify({ header: { ...header, version: "5.3" }, ...rest }));
  }

  /** A message with pixels begins with the number of its parts, and where each starts. */
  hear(/** @type {string | ArrayBuffer} */ raw) {
    let pixels;
    if (typeof raw !== "string") {
      const places = new DataView(raw);
      const [text, buffer] = [places.getUint32(4), places.getUint32(8)];
      pixels = this.unpack(new Uint32Array(raw.slice(buffer)));
      raw = new TextDecoder().decode(raw.slice(text, buffer));
    }
    const { header, content } = JSON.parse(raw);
    const { ready, output, reply } = header.msg_type === "comm_msg" ? content.data : content;
    if (ready) {
      this.ready = true;
      this.receive({ type: "ready" });
    } else if (output) this.receive({ type: "output", formats: JSON.parse(output) });
    else if (reply) this.receive({ type: "reply", reply: { ...JSON.parse(reply), pixels } });
    else if (["restarting", "dead"].includes(content.execution_state)) this.lose();
    else if (!this.ready && (content.status === "error" || header.msg_type === "comm_close"))
      this.receive({ type: "failed", reason: content.evalue });
  }

  /** The pixels that live/kernel.py has packed. @param {Uint32Array} runs */
  unpack(runs) {
    const size = runs[runs.length - 2];
    if (this.pixels.length !== size) this.pixels = new Uint32Array(size);
    const { pixels } = this;
    for (let k = 0; k < runs.length; k += 2) pixels.fill(runs[k + 1], k && runs[k - 2], runs[k]);
    return pixels.buffer;
  }

  /** One that never was ready is not worth another try unasked. */
  lose() {
    this.receive({ type: this.ready ? "lost" : "failed" });
  }

  /** @param {string} request */
  send(request) {
    this.post("comm_msg", { comm_id: this.session, data: { request } });
  }

  interrupt() {
    askJupyter(this.jupyter, "POST", `kernels/${this.id}/interrupt`).catch(() => {});
  }

  close() {
    this.closed = true;
    this.socket?.close();
    if (this.id) askJupyter(this.jupyter, "DELETE", `kernels/${this.id}`).catch(() => {});
  }
}

/**
 * The login cookie goes along by itself. The other shows that the request comes from this page.
 * @param {string} jupyter @param {string} method @param {string} path @param {object} [body]
 */
function askJupyter(jupyter, method, path, body) {
  const headers = { "X-XSRFToken": document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "" };
  const keepalive = method === "DELETE";
  return fetch(`${jupyter}api/${path}`, { method, headers, keepalive, body: JSON.stringify(body) });
}
