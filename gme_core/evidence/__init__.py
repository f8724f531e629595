"""Whether groups are more than chance: null models, the noise floor, the supported levels and their stability."""
