"""Which check runs on which subject with which inputs."""
