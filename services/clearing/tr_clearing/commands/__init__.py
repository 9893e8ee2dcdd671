"""The writes. Under the write lock, each loads the state, asks the domain and emits events."""
