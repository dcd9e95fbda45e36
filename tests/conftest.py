from hypothesis import HealthCheck, settings

# The same examples on every run, and no judgement of speed.
settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")
