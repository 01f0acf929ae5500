# Mode patterns for a speech recogniser's lattices. The defaults are fitted on software text, and give speech too many words.
patterns:
  enabled: true
  search:
    length_weight: 1.0
    probability_weight: 0.8
    language_model_weight: 0.5
    word_cost: -1.2
    slot_cost: 1.0
    edge_cost: 0.0
    monotone_weight: 0.0
    swap_cost: 100
