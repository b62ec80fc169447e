# yaml-language-server: $schema=../docs/experiment.schema.json
#
# Needs ibexsolve and ibexopt on PATH, and `runbench get coprin` or --collection for Ibex's benchs.
title: The default strategy beside Ibex
notes:
  - Both run on one thread. Ibex's time includes its start and its parsing, and ours does not, so only the instances on which Ibex needs at least 0.5 s enter the claims.
  - The default strategy was tuned on these files, so expect less on problems of another kind.
  - On a virtual machine, SoPlex's calls to times() can take 45% of Ibex's time. Measure against a build without them, or the ratios flatter us.

instances:
  - {name: coprin/*, groups: [systems]}
  - {name: coconut/*, groups: [optimisation]}
  - {collection: solver/*/*.bch, groups: [collection-systems]}
  - {collection: solver/*/*/*.bch, groups: [collection-systems]}
  - {collection: optim/*/*.bch, groups: [collection-optimisation]}

strategies: [ibex, default]
baseline: ibex
limits: {time: 10s, memory: 2GiB}
precision: 1e-8

scales:
  quick:
    instances: [coprin/bellido, coprin/brent-10, coprin/eco-9, coconut/ex2_1_7, coconut/ex2_1_9, coconut/ex6_2_8]
  full:
    limits: {time: 5s}

subsets:
  - {name: systems, groups: [systems], min_time: 0.5s, among: [ibex]}
  - {name: optimisation, groups: [optimisation], min_time: 0.5s, among: [ibex]}
  - {name: collection-systems, groups: [collection-systems], min_time: 0.5s, among: [ibex]}
  - {name: collection-optimisation, groups: [collection-optimisation], min_time: 0.5s, among: [ibex]}
  - {name: solved-by-ibex, solved_by: [ibex]}

table:
  ratios:
    - {label: Speed-up, strategy: ibex, baseline: default}
  totals:
    - {label: Solved, statistic: solved}
    - {label: "Speed-up, built-in systems", statistic: geomean-gain, over: systems}
    - {label: "Speed-up, built-in optimisation", statistic: geomean-gain, over: optimisation}
    - {label: "Speed-up, collection's systems", statistic: geomean-gain, over: collection-systems}
    - {label: "Speed-up, collection's optimisation", statistic: geomean-gain, over: collection-optimisation}

claims:
  - text: Ten times as fast as Ibex on the built-in systems
    checks: [{strategies: [default], statistic: geomean-gain, over: systems, at_least: 10}]
  - text: Ten times as fast as Ibex on the built-in optimisation problems
    checks: [{strategies: [default], statistic: geomean-gain, over: optimisation, at_least: 10}]
  - text: Ten times as fast as Ibex on the collection's systems
    checks: [{strategies: [default], statistic: geomean-gain, over: collection-systems, at_least: 10}]
  - text: Ten times as fast as Ibex on the collection's optimisation problems
    checks: [{strategies: [default], statistic: geomean-gain, over: collection-optimisation, at_least: 10}]
  - text: Whatever Ibex solves within the limit, the default strategy solves too
    checks: [{strategies: [default], over: solved-by-ibex, solves: all}]
