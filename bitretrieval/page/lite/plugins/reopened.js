// A saved widget lost its Python when the notebook was closed, and would be "loading" for ever.

const WIDGET = "application/vnd.jupyter.widget-view+json";
const NOTE = { "text/markdown": "*Press **Run all** to bring back this figure and its controls.*" };

export default ({ INotebookTracker }) => ({
  id: "bitretrieval:reopened",
  requires: [INotebookTracker],
  activate(_, notebooks) {
    notebooks.widgetAdded.connect(async (_, { context }) => {
      if (context.isReady) return; // A second view of a notebook that is open.
      await context.ready;
      for (const { outputs } of context.model.cells) {
        const saved = outputs?.toJSON() ?? [];
        if (!saved.some(({ data }) => data?.[WIDGET])) continue;
        outputs.fromJSON(saved.map((each) => (each.data?.[WIDGET] ? { ...each, data: NOTE } : each)));
      }
    });
  },
});
