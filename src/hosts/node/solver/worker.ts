// Runs HiGHS on a thread of its own, since a solve cannot pause for progress or for Ctrl-C.

import loadHighs from "highs";
import type { SolverAnswer, SolverTask } from "../../../engine/optimum/mixed-integer/solver-task.js";

const FEASIBLE = 2;
const highs = await (loadHighs as unknown as typeof loadHighs.default)();

export default function solve({ model: data, seconds, gap, start }: SolverTask): SolverAnswer {
  return highs.withModel({ format: "lp", data }, (model) => {
    const run = (limit: number): boolean => {
      model.zeroAllClocks();
      model.options.set({ output_flag: false, time_limit: limit, mip_rel_gap: gap, mip_abs_gap: 0 });
      model.run();
      return Number(model.info.get("primal_solution_status")) === FEASIBLE;
    };
    const boundOf = (): number => {
      // A model with nothing whole in it is solved outright, and gets no such bound.
      const isWhole = !/General\nEnd/.test(data);
      if (!isWhole && model.getModelStatus() !== highs.constants.modelStatus.optimal) return -Infinity;
      const bound = isWhole ? Number(model.info.get("mip_dual_bound")) : model.getObjectiveValue();
      const { optimal, timeLimit } = highs.constants.modelStatus;
      return [optimal, timeLimit].some((status) => status === model.getModelStatus()) && bound < Infinity
        ? bound
        : -Infinity;
    };
    if (!start) return (run(seconds), { bound: boundOf() });

    const [states, outputs] = [start.states, start.outputs].map((names) =>
      names.map((name) => model.getColByName(name)),
    );
    const { colLower, colUpper } = model.getLp();
    // With the states fixed, this gives the best outputs for them, free of the solver's tolerance on whole numbers.
    const polish = (
      values: number[],
    ): { cost: number; all: Float64Array; found: SolverAnswer["found"] } | undefined => {
      states.forEach((column, i) => model.changeColBounds(column, values[i], values[i]));
      if (!run(Math.max(seconds, 3))) return undefined;
      const all = model.getSolution().colValue;
      return {
        cost: model.getObjectiveValue(),
        all,
        found: { states: values, outputs: outputs.map((column) => all[column]) },
      };
    };
    const known = polish(start.values);
    for (const column of states) model.changeColBounds(column, colLower[column], colUpper[column]);
    if (known) model.setSolution({ colValue: known.all });
    const solved = run(seconds);
    const bound = boundOf();
    const { colValue } = model.getSolution();
    const better =
      solved && model.getObjectiveValue() < (known?.cost ?? Infinity)
        ? polish(states.map((column) => Math.round(colValue[column]) + 0))
        : undefined;
    return { bound, found: (better ?? known)?.found };
  });
}
