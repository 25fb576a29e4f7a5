"""The parts of proxy_results.py."""
