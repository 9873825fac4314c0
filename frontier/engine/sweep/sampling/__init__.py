"""A sweep's second stage: simulate the proven plans and, if asked, search for better ones.

It reads a proven frontier and makes a new one. Nothing found here goes back to the first stage, so
no searched plan is ever merged or stored with proven ones.
"""
