"""Cross-section shapes by their dimensions. `h` is the depth along local z, `b` the width along local y."""

from eigenframe.model.entity import Entity


class Rectangle(Entity, frozen=True, tag="rectangle"):
    h: float
    b: float


class Circle(Entity, frozen=True, tag="circle"):
    d: float


class Tube(Entity, frozen=True, tag="tube"):
    d: float
    t: float


class Box(Entity, frozen=True, tag="box"):
    h: float
    b: float
    tw: float
    tf: float
    r: float = 0.0  # outer corner radius


class IShape(Entity, frozen=True, tag="i"):
    h: float
    b: float
    tw: float
    tf: float
    r: float = 0.0  # root radius
    b_bottom: float | None = None  # the bottom flange, where it differs from the top one
    tf_bottom: float | None = None


class Tee(Entity, frozen=True, tag="tee"):
    """The flange is on top."""

    h: float
    b: float
    tw: float
    tf: float
    r: float = 0.0


class Channel(Entity, frozen=True, tag="channel"):
    """The flanges point toward +y."""

    h: float
    b: float
    tw: float
    tf: float
    r: float = 0.0


class Angle(Entity, frozen=True, tag="angle"):
    """Local y is the major principal axis, so the legs are inclined to y and z."""

    h: float
    b: float
    t: float
    r: float = 0.0


Shape = Rectangle | Circle | Tube | Box | IShape | Tee | Channel | Angle
