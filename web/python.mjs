// Python's own command line, on Pyodide: `node python.mjs -m pytest`. tools/web/pyodide.py starts it.
import { delimiter } from "node:path";
import { loadPyodide } from "pyodide";

const RUN = `
import runpy, sys, traceback
def run(path, option, target, *arguments):
    sys.path[:0], sys.dont_write_bytecode = list(path), True
    sys.argv = [target, *arguments]
    try:
        if option == "-c":
            exec(target, {"__name__": "__main__"})
        else:
            runpy.run_module(target, run_name="__main__", alter_sys=True)
    except SystemExit as stop:
        return int(stop.code or 0) if isinstance(stop.code or 0, int) else print(stop.code) or 1
    except BaseException:
        traceback.print_exc()
        return 1
    finally:
        sys.stdout.flush()
    return 0
run`;

const path = (process.env.PYODIDE_PYTHONPATH ?? "").split(delimiter).filter(Boolean);
const python = await loadPyodide();
// Each folder is seen at its own path. One that lies in another needs no mount.
/** @type {string[]} */
const mounted = [];
for (const folder of [process.cwd(), ...path].sort()) {
  if (!mounted.some((outer) => `${folder}/`.startsWith(`${outer}/`))) {
    python.mountNodeFS(folder, folder);
    mounted.push(folder);
  }
}
python.FS.chdir(process.cwd());
process.exit(python.runPython(RUN)(path, ...process.argv.slice(2)));
