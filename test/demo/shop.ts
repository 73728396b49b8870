// A small module, and a pull request that makes one mistake of each kind in it.

const CART = `package cart

// Item is one line of an order.
type Item struct {
	Name     string
	Cents    int64
	Quantity int
}

// Cart holds what a customer is about to buy.
type Cart struct {
	items  []Item
	coupon string
}

// Add puts an item in the cart.
func (c *Cart) Add(item Item) {
	c.items = append(c.items, item)
}

// Coupon is the code that the customer entered.
func (c *Cart) Coupon() string {
	return c.coupon
}
`;

const CHECKOUT = `package checkout

import "example.com/shop/cart"

// Place takes an order.
func Place(c *cart.Cart, coupon string) error {
	return nil
}
`;

export const MAIN = {
  "go.mod": "module example.com/shop\n\ngo 1.26\n",
  "cart/cart.go": CART,
  "checkout/checkout.go": CHECKOUT,
};

export const PULL_REQUEST = {
  "cart/cart.go": `${CART}
// UseCoupon remembers a coupon for the checkout.
func (c Cart) UseCoupon(code string) {
	c.coupon = code
}

// Total is the price of everything, in cents.
func (c *Cart) Total() int64 {
	var total int64
	for _, item := range c.items {
		total += item.Cents * item.Quantity
	}
	return total
}
`,
  "cart/validate.go": `package cart

// FieldError names what is wrong with a cart.
type FieldError struct{ Field string }

func (e *FieldError) Error() string { return e.Field + " is missing" }

// Validate reports whether the cart can be ordered.
func (c *Cart) Validate() error {
	var problem *FieldError
	if len(c.items) == 0 {
		problem = &FieldError{Field: "items"}
	}
	return problem
}
`,
  "checkout/checkout.go": CHECKOUT.replace(
    "\treturn nil\n",
    "\tc.UseCoupon(coupon)\n\tif err := c.Validate(); err != nil {\n\t\treturn err\n\t}\n\treturn nil\n",
  ),
};
