title: "CIRD, Table 2 and system (20): against techniques that linearise"
paper: cird
published:
  file: published/cird-table2.csv
  source: Vu, Sam-Haroud and Faltings, A Generic Scheme for Combining Multiple Inclusion Representations in Numerical Constraint Propagation (2004)
  time_limit: 6000s

instances:
  - coprin/gough-stewart
  - coprin/yama196-30
  - coprin/yama196-60
  - coprin/yama196-100
  - coprin/yama196-200
  - coprin/yama196-300
  - {name: coprin/kolev, precision: 1e-5}

limits: {time: 6000s, memory: 2GiB}
precision: 1e-8

readings:
  - name: printed formulas
    source: Section 4.1 gives the affine operations, (13) and (14) among them, in terms of the forms alone. Section 4.2 offers the descendants of a node as the set to update after a linear program.
    set: {plain: true, update: descendants}
  - name: variables only
    source: Section 4.2 offers the variables as the other choice of that set.
    set: {update: variables}
  - name: forms over ranges
    source: Every node of the scheme has a range that all representations may use, and linearising over it is tighter. This is the preset cird1.
    set: {plain: false}

baseline: CIRD1
strategies:
  - {name: Quad, preset: quad}
  - {name: CIRD1, preset: cird1, contract: {cird: {plain_forms: $plain, update: $update}}}

table:
  count: bisections
  show: [time, nodes, boxes]
  facts: [variables, solutions]
  ratios:
    - {label: Quad/CIRD1, strategy: Quad}
  totals:
    - {label: Solved, statistic: solved}

subsets:
  - {name: gough-stewart, instances: [coprin/gough-stewart]}
  - {name: yama196-30, instances: [coprin/yama196-30]}
  - {name: yama196, instances: [coprin/yama196-*]}

claims:
  - text: CIRD1 is about 23 times faster than Quad on Gough-Stewart
    checks:
      - {strategies: [Quad], over: gough-stewart, about: 23.1}
  - text: CIRD1 is about 5 times faster than Quad on Yama196 with n = 30
    checks:
      - {strategies: [Quad], over: yama196-30, about: 4.9}
  - text: Quad needs fewer iterations than CIRD1 on Gough-Stewart
    checks:
      - {strategies: [Quad], over: gough-stewart, measure: nodes, at_most: 1}
  - text: CIRD1 needs fewer iterations than Quad on Yama196 with n = 30
    checks:
      - {strategies: [Quad], over: yama196-30, measure: nodes, at_least: 1}
  - text: CIRD1 solves Yama196 at each size that is run, with 2 boxes and about 20 iterations
    checks:
      - {strategies: [CIRD1], over: yama196, solves: all}
      - {strategies: [CIRD1], over: yama196, statistic: mean, measure: boxes, at_most: 2}
      - {strategies: [CIRD1], over: yama196, statistic: mean, measure: nodes, about: 20}
  - text: CIRD1 is about 11.7 times faster than Kolev's A2 on system (20)
    not_tested: The paper sketches A2 in two sentences, and we found no copy of Kolev's description, so there is no A2 to run.

deviations:
  - The paper does not say which of its choices make up CIRD1. Ours passes on changes of a tenth of a width, solves linear programs at the ground node only, and takes new noise symbols while a variable narrows.
  - The paper prunes at a node again only if its range has changed, which that of an equation never does. Ours prunes again whenever the range cuts into what the node's children allow.
  - The paper says only that the search bisects. Ours halves the variables in turn, and an iteration is a bisection.
  - The paper quotes Quad's figures from its authors, on other machines. It does not describe Quad, so ours is a reconstruction (product envelopes, tangents and secants) that alternates with HC4, and runs on the same linear solver as CIRD1, on every row.
  - System (20) as printed has no solution; coprin/kolev mends two misprints in it.

scales:
  quick:
    instances: [coprin/gough-stewart, coprin/yama196-30, coprin/yama196-60, coprin/yama196-100, coprin/kolev]
    limits: {work: 2e9, time: 20s}
  full:
    limits: {work: 5e10, time: 300s}
