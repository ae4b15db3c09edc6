/**
 * Makes `new` act on the object given, so that a subclass can add a private field to any object. No
 * comparison or copy sees such a field. A `WeakMap` would do the same, but V8 slows one down sharply
 * beyond two million keys.
 */
export class PrivateFieldHost {
  constructor(object: object) {
    return object;
  }
}
