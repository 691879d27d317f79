int allocations = 1;
