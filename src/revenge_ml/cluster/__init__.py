"""Work spread over Ray. No other package imports ray, and this one only when it is used."""
