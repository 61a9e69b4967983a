"""Cross-section shapes by their dimensions. `h` is the depth along local z, `b` the width along local y."""

from eigenframe.model.entity import Entity, NonNegative, Positive


class Rectangle(Entity, frozen=True, tag="rectangle"):
    h: Positive
    b: Positive


class Circle(Entity, frozen=True, tag="circle"):
    d: Positive


class Tube(Entity, frozen=True, tag="tube"):
    d: Positive
    t: Positive


class Box(Entity, frozen=True, tag="box"):
    h: Positive
    b: Positive
    tw: Positive
    tf: Positive
    r: NonNegative = 0.0  # outer corner radius


class IShape(Entity, frozen=True, tag="i"):
    h: Positive
    b: Positive
    tw: Positive
    tf: Positive
    r: NonNegative = 0.0  # root radius
    b_bottom: Positive | None = None  # the bottom flange, where it differs from the top one
    tf_bottom: Positive | None = None


class Tee(Entity, frozen=True, tag="tee"):
    """The flange is on top."""

    h: Positive
    b: Positive
    tw: Positive
    tf: Positive
    r: NonNegative = 0.0


class Channel(Entity, frozen=True, tag="channel"):
    """The flanges point toward +y."""

    h: Positive
    b: Positive
    tw: Positive
    tf: Positive
    r: NonNegative = 0.0


class Angle(Entity, frozen=True, tag="angle"):
    """Local y is the major principal axis, so the legs are inclined to y and z."""

    h: Positive
    b: Positive
    t: Positive
    r: NonNegative = 0.0


Shape = Rectangle | Circle | Tube | Box | IShape | Tee | Channel | Angle
