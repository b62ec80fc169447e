# yaml-language-server: $schema=../docs/experiment.schema.json
#
# Needs `runbench get coconut`. Ibex and SCIP are run if they are on PATH.
title: COCONUT models of up to 1,000 variables solved, beside Ibex and SCIP
extends: coconut
notes:
  - The default strategy was built without the held-out models. It was tuned on every second model by name and on Ibex's benchs, whose namesakes are not held out either.
  - SCIP's answers are not proofs, and the precision is also its tolerance on feasibility. The others relax equations by 1e-8.
  - On a system SCIP stops at one feasible point, while the others enclose every solution, and count as solved also when undecided boxes remain. Many systems have a continuum of solutions, which Ibex may return as one unsplit box, and the default strategy as a hull of many. So the profile covers only the held-out optimisation problems.
  - An outside solver's time includes its start and its parsing, and ours does not. Times under 0.05 s count as equal.

instances: # a model belongs to the first line that admits it
  - {library: coconut, kind: &minima [constrained, unconstrained], max_variables: 100, held_out: true, groups: [held-out-100]}
  - {library: coconut, kind: *minima, max_variables: 1000, held_out: true, groups: [held-out-1000]}
  - {library: coconut, kind: *minima, max_variables: 100, groups: [tuned-100]}
  - {library: coconut, kind: *minima, max_variables: 1000, groups: [tuned-1000]}
  - {library: coconut, kind: system, max_variables: 1000}

limits: {time: 5s, memory: 1GiB}
time_floor: 0.05s

scales:
  quick:
    instances: ["coconut/lib1/ex2_1_[1-6]", "coconut/lib2/hs07[0-5]", "coconut/lib3/eco[5-7]"]
    limits: {time: 1s}
  full:
    limits: {time: 10s}
    group_times:
      - {groups: [held-out-100, tuned-100], time: 5s}
      - {groups: [system], time: 2s}

subsets:
  - {name: held-out, groups: [held-out-*]}
  - {name: held-out-100, groups: [held-out-100]}
  - {name: held-out-1000, groups: [held-out-1000]}
  - {name: held-out-100-scip, groups: [held-out-100], solved_by: [scip]}
  - {name: held-out-1000-scip, groups: [held-out-1000], solved_by: [scip]}
  - {name: tuned-100, groups: [tuned-100]}
  - {name: tuned-1000, groups: [tuned-1000]}
  - {name: tuned-100-scip, groups: [tuned-100], solved_by: [scip]}
  - {name: tuned-1000-scip, groups: [tuned-1000], solved_by: [scip]}
  - {name: systems, groups: [system]}

table:
  summary:
    - {heading: "Held out, ≤100", label: all, statistic: solved, over: held-out-100}
    - {heading: "Held out, ≤100", label: SCIP's, statistic: solved, over: held-out-100-scip}
    - {heading: "Held out, larger", label: all, statistic: solved, over: held-out-1000}
    - {heading: "Held out, larger", label: SCIP's, statistic: solved, over: held-out-1000-scip}
    - {heading: "Tuned on, ≤100", label: all, statistic: solved, over: tuned-100}
    - {heading: "Tuned on, ≤100", label: SCIP's, statistic: solved, over: tuned-100-scip}
    - {heading: "Tuned on, larger", label: all, statistic: solved, over: tuned-1000}
    - {heading: "Tuned on, larger", label: SCIP's, statistic: solved, over: tuned-1000-scip}
    - {label: Systems, statistic: solved, over: systems}

profile: {over: held-out}
