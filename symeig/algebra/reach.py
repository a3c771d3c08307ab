def obstacle(tensor):
    return "the exact route is not available"
