"""Reinforced concrete to EN 1992-1-1:2004 and NTP RK 02-01-1.1-2011."""
