from games.base.position import Position as Position
