"""The pack of rules for the detailing of reinforcement."""
