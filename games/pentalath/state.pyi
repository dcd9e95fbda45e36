from games.flat import Position as Position
