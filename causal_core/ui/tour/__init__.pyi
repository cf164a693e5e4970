from . import practice as practice
from .lesson_texts import Lesson as Lesson
from .lesson_texts import lessons as lessons
