"""A part as named features: their faces, and the characteristics that the shop must hold on them."""
