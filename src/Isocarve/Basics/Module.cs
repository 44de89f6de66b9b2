// Nothing reads stack memory before writing it, and clearing it is a large share of the time in the inner loops.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
