title: "Adaptive filtering, Table 3: values of L"
extends: adaptive-table1.yaml
published:
  file: published/adaptive-table3.csv
  source: Araya, Soto and Crawford, Adaptive Filtering Strategy for Numerical Constraint Satisfaction Problems (2015)
  names: [periods, L]
  time_limit: 3600s

strategies:
  - name: $t1,$t2 L=$L
    vary:
      - {t1: 1, t2: 4, L: [0, 1, 2, 8]}
      - {t1: 2, t2: 4, L: [0, 1, 2, 4, 8, T]}
      - {t1: 4, t2: 4, L: [0, 1, 2, 8]}
      - {t1: 4, t2: 8, L: [2, T]}
      - {t1: 8, t2: 8, L: 2}
    contract: &adaptive
      - adaptive:
          L: $L
          filters:
            - {use: hc4, period: 1}
            - {use: 3bcid, period: $t1}
            - {use: $hull, period: $t2}
            - {use: newton, period: 1}
    bisect: smear-sum-rel
  - name: $t1,$t2 L=$L/T # with these periods, L = T is the same strategy
    vary:
      - {t1: [1, 4], t2: 4, L: 4}
      - {t1: 8, t2: 8, L: 8}
    contract: *adaptive
    bisect: smear-sum-rel
  - name: SoA
    contract: [hc4, 3bcid, $hull, newton]
    bisect: smear-sum-rel

subsets:
  - {name: long, min_time: 0.4s}
  - {name: short, min_time: 0.04s, max_time: 0.4s}

table:
  count: branches
  rows_label: Periods and L
  strategies:
    - "1,4 L=0"
    - "1,4 L=1"
    - "1,4 L=2"
    - "1,4 L=4/T"
    - "1,4 L=8"
    - "2,4 *"
    - "4,4 L=0"
    - "4,4 L=1"
    - "4,4 L=2"
    - "4,4 L=4/T"
    - "4,4 L=8"
    - "4,8 *"
    - "8,8 *"
    - SoA
  summary:
    - {heading: All, label: Av. gain, statistic: relative-gain, unsolved: limit, published: [gain, all]}
    - {heading: All, label: Tot. time, statistic: sum, unsolved: limit, published: [total_seconds, all]}
    - {heading: Long, label: Av. gain, statistic: relative-gain, over: long, unsolved: limit, published: [gain, 20-3600s]}
    - {heading: Long, label: Tot. time, statistic: sum, over: long, unsolved: limit, published: [total_seconds, 20-3600s]}
    - {heading: Short, label: Av. gain, statistic: relative-gain, over: short, unsolved: limit, published: [gain, 2-20s]}
    - {heading: Short, label: Tot. time, statistic: sum, over: short, unsolved: limit, published: [total_seconds, 2-20s]}

profile: {strategies: [SoA, "1,4 *"]}

claims:
  - text: Without clusters (L = 0) the gain is below 0.5
    checks:
      - {strategies: ["* L=0"], statistic: relative-gain, unsolved: limit, at_most: 0.5}
  - text: L = 0 is slower than any L > 0
    checks:
      - {strategies: ["1,4 L=0"], against: ["1,4 *"], statistic: relative-gain, unsolved: limit, at_most: 1}
      - {strategies: ["2,4 L=0"], against: ["2,4 *"], statistic: relative-gain, unsolved: limit, at_most: 1}
      - {strategies: ["4,4 L=0"], against: ["4,4 *"], statistic: relative-gain, unsolved: limit, at_most: 1}
  - text: Among positive values, L matters little (here, within 15% of L = 2)
    checks:
      - {strategies: ["1,4 L=1", "1,4 L=4/T", "1,4 L=8"], against: ["1,4 L=2"], statistic: relative-gain, unsolved: limit, at_least: 0.85, at_most: 1.15}
      - {strategies: ["2,4 L=1", "2,4 L=4", "2,4 L=8", "2,4 L=T"], against: ["2,4 L=2"], statistic: relative-gain, unsolved: limit, at_least: 0.85, at_most: 1.15}
      - {strategies: ["4,4 L=1", "4,4 L=4/T", "4,4 L=8"], against: ["4,4 L=2"], statistic: relative-gain, unsolved: limit, at_least: 0.85, at_most: 1.15}
  - text: L = T improves the worst periods, 4,8 and 8,8
    checks:
      - {strategies: ["4,8 L=T"], against: ["4,8 L=2"], statistic: relative-gain, unsolved: limit, at_least: 1}
      - {strategies: ["8,8 L=8/T"], against: ["8,8 L=2"], statistic: relative-gain, unsolved: limit, at_least: 1}

deviations:
  - The instances and the unstated parameters are those of adaptive-table1, which lists them.
  - The paper's time bands, 2 to 20 s and 20 to 3600 s, are divided by 50 for our speed. An instance is Short if some strategy solves it in 0.04 to 0.4 s, and Long if one takes longer.

notes:
  - An unfinished run counts at its time limit, as in the paper. A shorter limit than the paper's therefore flatters L = 0.
  - The paper's heading counts 65 instances here, and 63 in Table 1.
