"""The search methods: one small class for each, behind its kind's interface."""
