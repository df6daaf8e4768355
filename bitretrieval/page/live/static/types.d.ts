// What the scripts receive from Python: see controls.py, stored.py, live/site.py, live/session.py.

type Setting = Record<string, string>;
type Formats = Record<string, any>;

interface ControlSpec {
  kind: "slider" | "steps" | "switch" | "seed" | "clock" | "signs";
  label: string;
  start: string;
  stored: string[];
  live: string[];
  most: number;
  stride: number | string;
  restart?: string[];
  states: string[];
  at: number[][];
  drag?: { direction: "x" | "y"; at: number[]; area: number[][] };
}

interface Scale {
  values: number[];
  log: boolean;
  unit: string;
}

interface AxesScales {
  box: number[];
  x: Scale | null;
  y: Scale | null;
}

interface Notebook {
  cells: { type: string; source: string; tags: string[] }[];
  addresses: Record<string, string>;
}

interface Reply {
  error?: string;
  missing?: string;
  listings?: string[];
  failures?: { cell: number; name: string; error: string }[];
  pixels?: ArrayBuffer;
  width?: number;
  height?: number;
  finished?: boolean;
  axes?: AxesScales[];
}

interface Transport {
  send(request: string): void;
  interrupt?(): void;
  close(): void;
}

interface Window {
  /** Set by live/server.py. */
  bookServer?: { jupyter?: string };
  bitretrieval: any;
  MathJax?: any;
}

interface Navigator {
  connection?: { saveData?: boolean; type?: string };
}

declare function importScripts(address: string): void;
declare function loadPyodide(options: object): Promise<any>;
