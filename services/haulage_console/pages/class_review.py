"""The points whose own reads put them in another class."""

from fastapi import APIRouter, Response

from haulage_console.pages.support.queries import page
from haulage_console.pages.support.visit import Staff
from haulage_contracts.api.class_review import ClassReview

router = APIRouter()


@router.get("/class-review")
async def class_review(visit: Staff) -> Response:
    return visit.show("class_review", found=await page(visit, "billing/class-review", ClassReview))
