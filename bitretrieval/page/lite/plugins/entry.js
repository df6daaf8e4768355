// Hands our plugins to JupyterLite. It expects a container made by webpack, which comes down to
// these two methods, so the build needs no Node.
"use strict";
{
  const folder = document.currentScript.src;
  const files = [
    ...["running", "versions", "address", "arrow-keys", "limits"],
    ...["uploads", "downloads", "from-page", "reopened"],
  ];
  const packages = ["apputils", "docmanager", "filebrowser", "notebook", "services"];
  let shared;

  const load = async (name) => {
    const [version] = Object.values(shared[`@jupyterlab/${name}`]);
    return (await version.get())();
  };

  (window._JUPYTERLAB ??= {}).bitretrieval = {
    init: (scope) => (shared = scope),
    async get() {
      const lab = Object.assign({}, ...(await Promise.all(packages.map(load))));
      const modules = await Promise.all(files.map((file) => import(new URL(`${file}.js`, folder))));
      const plugins = modules.flatMap((module) => module.default(lab));
      return () => plugins.map((plugin) => ({ autoStart: true, ...plugin }));
    },
  };
}
