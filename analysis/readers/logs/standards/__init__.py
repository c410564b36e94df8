"""Reports in a published standard: DNV's OVD and the Smart Maritime Council's SVD."""
