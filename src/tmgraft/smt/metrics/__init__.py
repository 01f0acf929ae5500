"""BLEU, TER and the significance test, which tuning needs as well as evaluation."""
