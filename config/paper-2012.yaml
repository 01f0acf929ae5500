# The comparison of Kotzé et al. (2012): high-precision against high-recall links, here with and without edge labels.
# Use with --configfile config/paper-2012.yaml, and give a parser for each side and an aligner: see docs/papers.md.
parsed:
  enabled: true
grammar:
  enabled: true
  search:
    back_off_cost: 4.0      # the phrase table, which the paper lacks, serves only where the grammar has nothing
    swap_cost: 100          # and only rules change the order
    edge_cost: 2.0          # one tree is preferred to several side by side
neural:
  enabled: false
tuning:
  enabled: false
translation:
  mode: stsg
evaluation:
  modes: [stsg]
sweep:
  links:
    - {name: precision, parsed.threshold: 0.9}
    - {name: recall, parsed.threshold: 0.9, parsed.high_recall.enabled: true}
    - {name: most, parsed.threshold: 0.35, parsed.high_recall.enabled: true}
  grammar.edge_labels: [true, false]
