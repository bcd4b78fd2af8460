"""Turns a point's records into the usage that billing prices."""
