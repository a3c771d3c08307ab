"""Time limits, pools of workers, and Dask. No mathematics is here."""
