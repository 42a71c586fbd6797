"""Data at scale: records that look alike are reasoned about once."""
