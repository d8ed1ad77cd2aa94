// Runs the module's functions for an Engine.
import {loadCore} from "../module/boundary.js";
import {library} from "../module/library.js";

const loading = loadCore().then(core => {
  core._tdesign_spell_flags();
  return library(core);
});

onmessage = async ({data: {id, name, values, options}}) => {
  let shown = 0;
  /** @param {import("../module/types").Progress} state */
  const progress = state => {
    if (performance.now() - shown < 100) return;
    shown = performance.now();
    postMessage({id, progress: state});
  };
  try {
    const result = Reflect.get(await loading, name)(...values, {...options, progress});
    postMessage({id, result});
  } catch (error) {
    const {name, message} = error instanceof Error ? error : new Error("out of memory");
    postMessage({id, error: {name, message}});
  }
};
