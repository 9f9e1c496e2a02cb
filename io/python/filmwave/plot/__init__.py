"""Pictures of filmwave's files; `filmwave plot` is the way in."""
