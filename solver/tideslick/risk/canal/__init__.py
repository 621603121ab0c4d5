"""The seven accident models of the JICA Suez Canal study, for any waterway."""
