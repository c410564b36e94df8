import numpy as np
WITNESS_SPREAD=0.3
def witness_effects(of,hours): return np.zeros((len(of.voyage),0))
