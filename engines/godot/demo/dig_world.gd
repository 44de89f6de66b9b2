extends Node3D
## An endless world that is saved, dug from GDScript. The left button digs, the right one builds, and the arrow keys fly.

const SPEED := 30.0
const REACH := 300.0
const RADIUS := 4.0

@onready var ground: Node3D = $Ground
@onready var camera: Camera3D = $Camera


func _process(delta: float) -> void:
	var way := Input.get_vector("ui_left", "ui_right", "ui_up", "ui_down")
	camera.position += Vector3(way.x, 0, way.y) * SPEED * delta


func _unhandled_input(event: InputEvent) -> void:
	var click := event as InputEventMouseButton
	if click == null or not click.pressed:
		return

	var eye := camera.project_ray_origin(click.position)
	var hit: Dictionary = ground.Raycast(eye, eye + camera.project_ray_normal(click.position) * REACH)
	if hit.is_empty():
		return

	if click.button_index == MOUSE_BUTTON_LEFT:
		ground.Carve(hit.position, RADIUS)
	elif click.button_index == MOUSE_BUTTON_RIGHT:
		ground.Fill(hit.position, RADIUS, hit.material)
