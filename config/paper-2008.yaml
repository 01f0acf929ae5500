# The comparison of Zhechev and Way (2008): the aligner's four variants, by the grammars that they give.
# Use with --configfile config/paper-2008.yaml.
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
  treebank.skip: [2, 1]
  treebank.span1: [true, false]
