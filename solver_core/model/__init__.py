"""The brief and plan types, and the tables of defaults behind them."""
