title: "Adaptive filtering, Table 2: the best periods, instance by instance"
extends: adaptive-table1.yaml
published:
  file: published/adaptive-table2.csv
  source: Araya, Soto and Crawford, Adaptive Filtering Strategy for Numerical Constraint Satisfaction Problems (2015)
  time_limit: 3600s

strategies:
  - name: SoA
    contract: [hc4, 3bcid, $hull, newton]
    bisect: smear-sum-rel
  - name: $t1,$t2
    vary:
      - {t1: 1, t2: [2, 4]}
      - {t1: 2, t2: 4}
    contract:
      - adaptive:
          L: 2
          filters:
            - {use: hc4, period: 1}
            - {use: 3bcid, period: $t1}
            - {use: $hull, period: $t2}
            - {use: newton, period: 1}
    bisect: smear-sum-rel

subsets:
  - {name: uneven, spread: 1.2}
  - {name: halved, instances: [coprin/countercurrent-reactors2-10, coconut/ex7_3_5, coconut/himmel16, coconut/batch]}
  - {name: linear, instances: [coconut/linear]}

table:
  count: branches
  over: uneven
  facts: []
  bold: time
  totals:
    - {label: Total, statistic: sum, unsolved: limit}
    - {label: Av. gain, statistic: relative-gain, unsolved: limit, printed: ["1.00", "1.08", "1.19", "1.18"]}

claims:
  - text: Where the times differ by more than 20%, the periods 1,4 and 2,4 are about 18% faster than SoA
    checks:
      - {strategies: ["1,4", "2,4"], over: uneven, statistic: relative-gain, unsolved: limit, about: 1.18}
  - text: The periods 2,4 treat the most nodes, yet take the least total time
    checks:
      - {strategies: ["2,4"], against: ["*"], over: uneven, measure: nodes, statistic: sum-ratio, unsolved: skip, at_least: 1}
      - {strategies: ["2,4"], against: ["*"], over: uneven, statistic: sum-ratio, unsolved: limit, at_most: 1}
  - text: Some periods are about twice as fast as SoA on Creactor, ex7_3_5, himmel16 and batch
    checks:
      - {strategies: ["1,2", "1,4", "2,4"], any: true, over: halved, statistic: geomean-gain, about: 2}
  - text: SoA is faster than all three on linear
    checks:
      - {strategies: ["1,2", "1,4", "2,4"], over: linear, at_least: 1}

deviations:
  - The rows are those whose times differ by more than 20% in our runs. That is the paper's rule, but it need not give the paper's rows.
  - The instances and the unstated parameters are those of adaptive-table1, which lists them.
