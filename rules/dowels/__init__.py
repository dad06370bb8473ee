"""The pack of rules for dowelled movement joints."""
