"""The pack of rules that verify members under forces."""
