"""What real homes are like: figures fitted from plans, and the room lists that follow from them."""
