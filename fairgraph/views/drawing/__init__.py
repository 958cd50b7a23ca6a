"""Pictures as SVG and TikZ, and where the nodes, arcs and labels of a network go."""
