"""Trees, link scoring, link selection and reordering."""
