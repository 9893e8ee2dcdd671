"""What each write does under the lock: load the state, ask the domain, emit the events."""
